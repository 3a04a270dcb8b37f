/** Figures, their goals, and the table and chart that are made of them. */
@NullMarked
package dev.weir.bench.report;

import org.jspecify.annotations.NullMarked;
