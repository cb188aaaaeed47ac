\* Problem: feed *\

Minimize
 cost: + oats + 2 soy

Subject To
 band: - ~r_1 = -20
 bulk: + oats + 2 soy >= 100

Bounds
 0 <= ~r_1 <= 50

End
