/** Who may use the admin port. */
@NullMarked
package dev.weir.admin.access;

import org.jspecify.annotations.NullMarked;
