/** Lexicons as records on the network: finding them, and pinning them in an app. */
@NullMarked
package dev.weir.lexicons.published;

import org.jspecify.annotations.NullMarked;
