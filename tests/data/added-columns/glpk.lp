\* Problem: feed *\

Minimize
 cost: + oats + 2 soy

Subject To
 band: + 0.5 oats + 0.7 soy - ~r_1 = 250
 bulk: + oats + 2 soy >= 100

Bounds
 0 <= ~r_1 <= 50

End
