#!/usr/bin/env bash
# Builds the provider, its example and its tests with Mono, and runs the tests.
#
#   test.sh [offline|live|all] [PART_OF_A_TEST_NAME]
#
# offline (the default) needs only Mono. live needs the server and the databases that
# DotnetClientIT sets up, so `mvn verify` runs it.
set -euo pipefail
cd "$(dirname "$0")"

out=../target/dotnet
mkdir -p "$out"
compile() {
  mcs -langversion:7.2 -warn:4 -warnaserror -debug -r:System.Data,System.Numerics,System.Transactions,System.Xml "$@"
}

# 1591 asks for a comment on every public member, even on those that ADO.NET documents.
compile -target:library -out:"$out/Crowfoot.Data.dll" -doc:"$out/Crowfoot.Data.xml" -nowarn:1591 -recurse:'src/*.cs'
compile -r:"$out/Crowfoot.Data.dll" -out:"$out/Bank.exe" example/Bank.cs
compile -r:"$out/Crowfoot.Data.dll" -out:"$out/Tests.exe" -recurse:'tests/*.cs'

export NO_GCE_CHECK=true CROWFOOT_CDS=off
export CROWFOOT_VECTORS=${CROWFOOT_VECTORS:-$PWD/../../docs/protocol-vectors.txt}

# A server that a test kills leaves its socket's folder behind.
scratch=$(mktemp -d)
trap 'rm -rf "$scratch"' EXIT
export JAVA_OPTS="${JAVA_OPTS:-} -Djava.io.tmpdir=$scratch"

# A zone other than UTC shows what depends on the machine's zone.
TZ=Asia/Kolkata mono --debug "$out/Tests.exe" "${1:-offline}" "${2:-}"
