import org.jspecify.annotations.NullMarked;

/** Matrices in files: Matrix Market, CSV, and what other tools save or print. */
@NullMarked
@SuppressWarnings("requires-automatic") // The reader of MAT files names its module in its manifest.
module io.dyad.io {
    requires static org.jspecify;
    requires transitive io.dyad.core;
    requires transitive io.dyad.complex;
    requires ch.randelshofer.fastdoubleparser;
    requires com.fasterxml.jackson.core;
    requires de.siegmar.fastcsv;
    requires us.hebi.matlab.mat.mfl.core;

    exports io.dyad.io;
}
