NAME          BAKERY                                                          
 UL torte   
 XL bread     oven    
 XU bagel     blend   
 XL hire      labour  
ENDATA 
