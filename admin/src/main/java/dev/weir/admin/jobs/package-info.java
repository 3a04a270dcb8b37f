/** Starts jobs, and follows them. */
@NullMarked
package dev.weir.admin.jobs;

import org.jspecify.annotations.NullMarked;
