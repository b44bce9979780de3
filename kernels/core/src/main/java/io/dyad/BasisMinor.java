package io.dyad;

import io.dyad.internal.rank.Coordinates;
import io.dyad.internal.rank.RankFactors;

/** The nonsingular r×r block B of A in which the pivots' rows and columns meet, in the pivots' order. */
public final class BasisMinor {
    private final RankFactors factors;

    BasisMinor(RankFactors factors) {
        this.factors = factors;
    }

    /** The name of the backend that made this. */
    public String backend() {
        return factors.compute.backend;
    }

    /** B's rows in A. */
    public int[] rows() {
        return factors.basisRows();
    }

    /** B's columns in A. */
    public int[] columns() {
        return factors.basisColumns();
    }

    /** The minor's value, det B. */
    public Determinant determinant() {
        return new Determinant(factors.minor(), () -> factors.minorSensitivity().determinantError());
    }

    /** B⁻¹. */
    public Matrix inverse() {
        return new Matrix(factors.compute.requireInRange("the inverse", factors.minorInverse()));
    }

    /** The m×r matrix X with A = X·(the basis rows of A). */
    public Matrix rowCoordinates() {
        return coordinates(factors.rowCoordinates()).transpose();
    }

    /** The r×n matrix Y with A = (the basis columns of A)·Y. */
    public Matrix columnCoordinates() {
        return coordinates(factors.columnCoordinates());
    }

    private Matrix coordinates(Coordinates coordinates) {
        return new Matrix(factors.compute.requireInRange("a coordinate", coordinates.matrix(factors.rank)));
    }
}
