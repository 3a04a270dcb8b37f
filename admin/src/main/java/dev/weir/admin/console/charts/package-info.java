/** The last minutes of the pipeline, and their charts. */
@NullMarked
package dev.weir.admin.console.charts;

import org.jspecify.annotations.NullMarked;
