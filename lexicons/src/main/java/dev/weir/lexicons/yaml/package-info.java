/** Reads an app file so that every error has its line, and one run reports them all. */
@NullMarked
package dev.weir.lexicons.yaml;

import org.jspecify.annotations.NullMarked;
