/** How far each role has got. */
@NullMarked
package dev.weir.admin.status;

import org.jspecify.annotations.NullMarked;
