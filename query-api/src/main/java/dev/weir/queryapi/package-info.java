/** The API role: from an app's tables to XRPC answers. It never writes those tables, nor reads the log. */
@NullMarked
package dev.weir.queryapi;

import org.jspecify.annotations.NullMarked;
