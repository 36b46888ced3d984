# Servers that you already have.
image: {repository: registry.example.com/ostwald}
postgres: {host: postgres.example.com}
rabbitmq: {urlSecretName: ostwald-broker}
