/** Batches over a Spark cluster. Start at {@link io.dyad.spark.DyadSpark}. */
@NullMarked
package io.dyad.spark;

import org.jspecify.annotations.NullMarked;
