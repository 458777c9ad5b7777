C     A FIXED-FORM CALLER OF ZROOTS. CPLX IS COMPLEX OR COMPLEX*16.
C     THE POLYNOMIAL IS (Z + 3)(Z**2 - 2)(Z**2 - 2 Z + 5).
      PROGRAM XROOTS
      IMPLICIT NONE
      INTEGER M, I, ITS
      PARAMETER (M = 5)
      CPLX A(M+1), ROOTS(M), TRUTH(M), X
      LOGICAL OK
      DATA A / -30, 2, 13, -3, 1, 1 /
      DATA TRUTH / -3, -1.414213562373095D0, (1,-2), (1,2),
     &             1.414213562373095D0 /
      CALL ZROOTS(A, M, ROOTS, .TRUE.)
      OK = AIMAG(ROOTS(2)) .EQ. 0 .AND. ROOTS(3) .EQ. CONJG(ROOTS(4))
      DO 10 I = 1, M
         OK = OK .AND. ABS(ROOTS(I) - TRUTH(I)) .LT. TOL
   10 CONTINUE
      X = (1, 3)
      CALL LAGUER(A, M, X, ITS)
      OK = OK .AND. ABS(X - TRUTH(4)) .LT. TOL .AND. ITS .GT. 1
      IF (OK) WRITE (*,*) 'right'
      END
