C     A FIXED-FORM CALLER OF ZROOTS IN QUADRUPLE PRECISION.
      PROGRAM XROOTS
      IMPLICIT NONE
      INTEGER I, K, ITS
      CPLX A(21), B(6), C(3), ROOTS(20), TRUTH(5), X
      LOGICAL OK
C     Z ((Z - 1)**2 + 1)((Z - 1)**2 + 4), AND (Z - 3)(Z - I).
      DATA B / 0, 10, -14, 11, -4, 1 /, C / (0,3), (-3,-1), 1 /
      DATA TRUTH / 0, (1,-1), (1,1), (1,-2), (1,2) /
C     WILKINSON'S POLYNOMIAL.
      A(1) = 1
      DO 20 I = 1, 20
         A(I+1) = A(I)
         DO 10 K = I, 2, -1
   10    A(K) = A(K-1) - I*A(K)
   20 A(1) = -I*A(1)
      CALL ZROOTS(A, 20, ROOTS, .TRUE.)
      OK = .TRUE.
      DO 30 I = 1, 20
   30 OK = OK .AND. ABS(ROOTS(I) - I) .LT. 1E-17
     &        .AND. AIMAG(ROOTS(I)) .EQ. 0
      X = (6.8, 0.3)
      CALL LAGUER(A, 20, X, ITS)
      OK = OK .AND. ABS(X - 7) .LT. 1E-17 .AND. ITS .EQ. 1
      CALL ZROOTS(B, 5, ROOTS, .TRUE.)
      DO 40 I = 1, 5
   40 OK = OK .AND. ABS(ROOTS(I) - TRUTH(I)) .LT. 1E-32
      CALL ZROOTS(C, 2, ROOTS, .TRUE.)
      OK = OK .AND. AIMAG(ROOTS(2)) .EQ. 0
     &        .AND. ABS(ROOTS(2) - 3) .LT. 1E-32
      IF (OK) WRITE (*,*) 'right'
      END
