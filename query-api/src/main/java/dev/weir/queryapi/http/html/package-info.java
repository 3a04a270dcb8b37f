/** What all of Weir's pages share: their headers, their stylesheet and the table of permissions. */
@NullMarked
package dev.weir.queryapi.http.html;

import org.jspecify.annotations.NullMarked;
