"""The whole stack in one process: the template's resources on moto, and its real handlers behind one port.

`stack` wires it together. `template` reads template.yaml, and `resources` and `services` put it on moto. `gateway`,
`functions` and `storage` play API Gateway, Lambda and S3's public side. `mirror` saves every change in the `folder`.
"""
