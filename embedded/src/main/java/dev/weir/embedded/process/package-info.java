/** What running a server beside the JVM takes: programs, and ports. */
@NullMarked
package dev.weir.embedded.process;

import org.jspecify.annotations.NullMarked;
