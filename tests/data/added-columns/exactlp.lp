\Problem name: feed
Minimize
 objective: oats + 2 soy + 40 Constant
Subject To
 band: 0.5 oats + 0.7 soy + Rgband = 300
 bulk: oats + 2 soy >= 100
Bounds
 0 <= soy <= 400
 Constant = 1
 0 <= Rgband <= 50
End
