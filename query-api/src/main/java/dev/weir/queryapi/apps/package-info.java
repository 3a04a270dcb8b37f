/** The apps that are being served, as the catalog has them. */
@NullMarked
package dev.weir.queryapi.apps;

import org.jspecify.annotations.NullMarked;
