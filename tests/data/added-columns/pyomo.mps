* Source:     Pyomo MPS Writer
* Format:     Free MPS
*
NAME unknown
OBJSENSE
 MIN
ROWS
 N  cost
 G  r_l_band_
 L  r_u_band_
 E  c_e_ONE_VAR_CONSTANT
COLUMNS
     oats cost 1
     oats r_l_band_ 0.5
     oats r_u_band_ 0.5
     soy cost 2
     soy r_l_band_ 0.69999999999999996
     soy r_u_band_ 0.69999999999999996
     ONE_VAR_CONSTANT cost 40
     ONE_VAR_CONSTANT c_e_ONE_VAR_CONSTANT 1
RHS
     RHS r_l_band_ 250
     RHS r_u_band_ 300
     RHS c_e_ONE_VAR_CONSTANT 1
BOUNDS
 LO BOUND oats 0
 LO BOUND soy 0
ENDATA
