// ADAM Jun14: general government, public consumption and the public industry.
FRML _G    Ywo1     = klo1*lnakk*Hqo1 $
FRML _G    pywo1    = pywo1(-1)*((lnakk*klo1)/(lnakk(-1)*klo1(-1)))/(dtlo1/dtlo1(-1)) $
FRML _D    fYwo1    = Ywo1/pywo1 $
FRML _I    pinvo1   = Invo1/fInvo1 $
FRML _I    fYfo1    = (Ywo1*pywo1(-1)/pywo1 + Spz_xo1*pspz_xo1(-1)/pspz_xo1
                      + Invo1*pinvo1(-1)/pinvo1)/pyfo1(-1) $
FRML _I    pyfo1    = Yfo1/fYfo1 $
