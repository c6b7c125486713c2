description: Checks that every pod of a stack has somewhere to run
runtime: nodejs
