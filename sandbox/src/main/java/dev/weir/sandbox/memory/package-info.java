/** What the sandbox remembers of sign-ins: for minutes, or on disk. */
@NullMarked
package dev.weir.sandbox.memory;

import org.jspecify.annotations.NullMarked;
