/** Who an OAuth client is: its metadata, the rules for that, and its proof of being itself. */
@NullMarked
package dev.weir.sandbox.clients;

import org.jspecify.annotations.NullMarked;
