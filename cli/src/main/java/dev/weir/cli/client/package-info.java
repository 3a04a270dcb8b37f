/** Finds a running instance, and talks to its admin port. */
@NullMarked
package dev.weir.cli.client;

import org.jspecify.annotations.NullMarked;
