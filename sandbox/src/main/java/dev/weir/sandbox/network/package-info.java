/** Accounts that sign real commits, and the numbered stream of what they do. */
@NullMarked
package dev.weir.sandbox.network;

import org.jspecify.annotations.NullMarked;
