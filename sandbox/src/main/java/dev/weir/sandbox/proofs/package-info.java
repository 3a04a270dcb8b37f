/** What OAuth's requests are made of: their fields, their signed proofs, and the errors that they get. */
@NullMarked
package dev.weir.sandbox.proofs;

import org.jspecify.annotations.NullMarked;
