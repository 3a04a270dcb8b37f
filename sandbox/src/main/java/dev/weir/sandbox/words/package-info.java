/** Seeded chance, and the names and prose that are made with it. */
@NullMarked
package dev.weir.sandbox.words;

import org.jspecify.annotations.NullMarked;
