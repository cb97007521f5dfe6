#!/usr/bin/env bash
# Builds the provider, its example and its tests with Mono, and runs the tests.
#
#   test.sh [offline|live|all] [PART_OF_A_TEST_NAME]
#
# offline (the default) needs only Mono. live needs CROWFOOT_HOME, and two empty databases in
# CROWFOOT_TEST_DSN (GoogleSQL) and CROWFOOT_TEST_PG_DSN; `mvn verify` provides all three.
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
# A zone and a culture that are not the invariant ones show what depends on either.
TZ=Asia/Kolkata exec mono --debug "$out/Tests.exe" "${1:-offline}" "${2:-}"
