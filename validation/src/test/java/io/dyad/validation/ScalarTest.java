package io.dyad.validation;

@BackendContract.Named("scalar")
class ScalarTest extends BackendContract {}
