/** Says in plain words where a record or an account stands. */
@NullMarked
package dev.weir.admin.why;

import org.jspecify.annotations.NullMarked;
