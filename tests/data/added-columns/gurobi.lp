\ Model feed
\ LP format - for model browsing. Use MPS format to capture full model detail.
Minimize
  oats + 2 soy + 40 Constant
Subject To
 band: 0.5 oats + 0.7 soy + Rgband = 300
 bulk: oats + 2 soy >= 100
Bounds
\ Note: variable lower bounds are 0 unless specified otherwise
 soy <= 400
 Rgband <= 50
 Constant = 1
End
