NAME          COPTPROB
 XL bread     oven    
 XU bagel     blend   
 XL hire      labour  
 UL torte   
ENDATA
