import { execSync } from 'node:child_process';

/** The browser, the workers and the command line all run built files. */
export default function build() {
  execSync('node scripts/prepare.js', { stdio: 'inherit' });
}
