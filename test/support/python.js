/** Debian's packages serve only Debian's Python, which need not be the first on the path. */
export const PYTHON = process.env.PYTHON ?? '/usr/bin/python3';
