#!/bin/sh
# Makes the certificates in this folder, valid from 2020 to 2120. They are for tests on loopback only: their keys are
# public. The tests read the files, and need no openssl.
set -eu
out=$(cd "$(dirname "$0")" && pwd)
work=$(mktemp -d)
trap 'rm -r "$work"' EXIT
cd "$work"

touch index
cat >config <<END
[ca]
default_ca = test
[test]
database = index
new_certs_dir = .
serial = serial
default_md = sha256
default_startdate = 20200101000000Z
default_enddate = 21200101000000Z
copy_extensions = copy
policy = names
[names]
commonName = supplied
END

issue() {
  name=$1 subject=$2 extension=$3
  shift 3
  openssl req -new -newkey ec -pkeyopt ec_paramgen_curve:prime256v1 -nodes -subj "/CN=$subject" -addext "$extension" \
    -keyout "$name-key.pem" -out request
  openssl ca -batch -notext -create_serial -config config -keyfile ca-key.pem -in request -out "$name.pem" "$@"
}
issue ca "restest test authority" "basicConstraints=critical,CA:TRUE" -selfsign
issue server localhost "subjectAltName=DNS:localhost,IP:127.0.0.1" -cert ca.pem
issue client "test client" "extendedKeyUsage=clientAuth" -cert ca.pem
cp ca.pem server.pem server-key.pem client.pem client-key.pem "$out"
