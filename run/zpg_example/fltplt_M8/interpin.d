! The elements and species that a case may use. After a change, run ./setup.
! A THERMO section of CHEMKIN entries may follow; its data override ours.
ELEMENTS
  H C N O AR HE
END
SPECIES
  N2 O2 AR HE N O NO NO2 N2O
  H2 H OH HO2 H2O2 H2O
  C CO CO2 CH CH2 CH3 CH4 HCO CH2O CH2OH CH3OH
END
