
Primal ray (name, value):
y	                         1
All other entries are zero (within 1.0e-16).
