
Primal solution (name, value):
bread	         5.857142857142857
bagel	         3.857142857142857
torte	                       3.5
hire	        -1.214285714285715
All other variables are zero (within 1.0e-16). Solution has 4 nonzero entries.

Dual solution (name, value):
oven	         1.178571428571429
blend	       -0.9642857142857144
labour	                       0.5
All other dual values are zero (within 1.0e-16).

Reduced costs (name, value):
torte	        5.6428571428571423
scone	       -2.6964285714285716
All other reduced costs are zero (within 1.0e-16).
