\ENCODING=ISO-8859-1
\Problem name: feed

Minimize
 __OBJ___: oats + 2 soy + 40
Subject To
 band: 0.5 oats + 0.7 soy - Rgband  = 300
 bulk: oats + 2 soy >= 100
Bounds
-50 <= Rgband <= 0
End
