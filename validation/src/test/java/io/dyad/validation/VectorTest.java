package io.dyad.validation;

@BackendContract.Named("vector")
class VectorTest extends BackendContract {}
