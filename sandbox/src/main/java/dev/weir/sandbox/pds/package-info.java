/** The methods of a PDS that need an account: sessions, writes, uploads, and calls to other services. */
@NullMarked
package dev.weir.sandbox.pds;

import org.jspecify.annotations.NullMarked;
