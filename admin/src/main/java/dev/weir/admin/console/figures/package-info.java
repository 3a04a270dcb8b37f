/** What the console reads from the servers. */
@NullMarked
package dev.weir.admin.console.figures;

import org.jspecify.annotations.NullMarked;
