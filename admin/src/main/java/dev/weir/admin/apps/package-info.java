/** The jobs that change which apps an instance has. */
@NullMarked
package dev.weir.admin.apps;

import org.jspecify.annotations.NullMarked;
