"""Other libraries' objects as models and numbers, one library a module."""
