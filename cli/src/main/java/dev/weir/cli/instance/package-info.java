/** Wires the roles of a running Weir together, and takes them apart again. */
@NullMarked
package dev.weir.cli.instance;

import org.jspecify.annotations.NullMarked;
