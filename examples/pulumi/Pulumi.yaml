name: rayfit-example
description: An autoscaling Ray cluster, checked by rayfit
runtime: nodejs
