/** What the sites share. They know an app only by its public queries, as any client would. */
@NullMarked
package dev.weir.pages.sites;

import org.jspecify.annotations.NullMarked;
