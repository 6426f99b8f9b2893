// `dielens explore`. It is a bundle of its own, so that other commands do not pay for loading it.
export {};
