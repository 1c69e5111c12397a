@rem The scripts in package.json say `exec`, so that on Unix signals reach the server and not a shell.
@rem Windows has no such command, and finds this file instead, which runs its arguments.
@%*
