/** A stand-in for a Stratos service, built to its lexicons and with the oddities of its source. It shares no code with Weir's client of it. */
@NullMarked
package dev.weir.sandbox.stratos;

import org.jspecify.annotations.NullMarked;
