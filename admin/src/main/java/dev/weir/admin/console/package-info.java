/** The pages of the admin port. */
@NullMarked
package dev.weir.admin.console;

import org.jspecify.annotations.NullMarked;
