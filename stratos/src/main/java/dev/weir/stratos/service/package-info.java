/** The Stratos services that the operator has named: where they are, their keys, and how they are called. */
@NullMarked
package dev.weir.stratos.service;

import org.jspecify.annotations.NullMarked;
