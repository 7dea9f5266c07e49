BasedOnStyle: Google
ColumnLimit: 100
DerivePointerAlignment: false
