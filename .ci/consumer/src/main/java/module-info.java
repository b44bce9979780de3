module example {
    requires io.dyad.vector;
}
