/** The records that their tables could not take, for {@code weir quarantine}. */
@NullMarked
package dev.weir.admin.quarantine;

import org.jspecify.annotations.NullMarked;
