/** What all of Weir's pages share: their headers and their stylesheet. */
@NullMarked
package dev.weir.queryapi.html;

import org.jspecify.annotations.NullMarked;
