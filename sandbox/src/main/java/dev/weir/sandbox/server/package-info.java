/** The network as a relay, a PLC directory, a PDS and a handle resolver. */
@NullMarked
package dev.weir.sandbox.server;

import org.jspecify.annotations.NullMarked;
