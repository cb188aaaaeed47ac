
Primal solution (name, value):
bread	205/35
bagel	135/35
torte	35/10
hire	-17/14
All other variables are zero. Solution has 4 nonzero entries.

Dual solution (name, value):
oven	165/140
blend	-135/140
labour	5/10
All other dual values are zero.

Reduced costs (name, value):
torte	79/14
scone	-151/56
All other reduced costs are zero.
