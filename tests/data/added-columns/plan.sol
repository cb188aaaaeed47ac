oats 500
