/** Every bundler replaces this with the build's mode, and drops the branch that is not taken. */
declare const process: { env: { NODE_ENV?: string } };
