#!/usr/bin/env bash
# Packs, then uses the packages as a stranger would: from a local feed, in a new app outside the checkout.
set -euo pipefail

root=$PWD
work=$(mktemp -d)
trap 'rm -rf "$work"' EXIT
fail() { echo "packages: $*" >&2; exit 1; }

dotnet pack -c Release --no-build -v q -warnaserror -o "$work/feed"
version=$(dotnet msbuild src/Search/Search.csproj -getProperty:Version)

python3 - "$work/feed" "$version" <<'PYTHON'
import pathlib, sys, zipfile

feed, version = pathlib.Path(sys.argv[1]), sys.argv[2]
packages = {
    "CpEngine": [f"lib/net10.0/CpEngine.{name}" for name in ("Engine", "Propagators", "Search")],
    "CpEngine.Cli": ["tools/net10.0/any/cpengine"],
    **{f"CpEngine.{name}": [f"lib/net10.0/CpEngine.{name}"] for name in ("Models", "Formats", "Testing", "Cluster")},
}
assert {path.name for path in feed.glob("*.nupkg")} == {f"{name}.{version}.nupkg" for name in packages}, "the set of packages"
for name, assemblies in packages.items():
    package, symbols = (zipfile.ZipFile(feed / f"{name}.{version}.{kind}") for kind in ("nupkg", "snupkg"))
    wanted = {"README.md", "LICENSE", *(f"{assembly}.{kind}" for assembly in assemblies for kind in ("dll", "xml"))}
    missing = (wanted - set(package.namelist())) | ({f"{assembly}.pdb" for assembly in assemblies} - set(symbols.namelist()))
    assert not missing, f"{name} lacks {missing}"
    manifest = package.read(f"{name}.nuspec").decode()
    assert ">MIT</license>" in manifest, f"{name} is not under the MIT licence"
    assert name != "CpEngine" or "<dependency " not in manifest, "CpEngine has a dependency"
    assert name == "CpEngine.Cluster" or "Orleans" not in manifest.partition("<dependencies")[2], f"{name} needs Orleans"
PYTHON

# Other packages come from those that the build restored. Ours go to a folder of their own, so no stale copy can be picked up.
restored=$(dotnet msbuild src/Search/Search.csproj -getProperty:NuGetPackageRoot)
export NUGET_PACKAGES="$work/packages"
cd "$work"
cat > nuget.config <<XML
<configuration>
  <packageSources>
    <clear />
    <add key="ours" value="$work/feed" />
    <add key="others" value="$restored" />
  </packageSources>
  <packageSourceMapping>
    <clear />
    <packageSource key="ours"><package pattern="CpEngine*" /></packageSource>
    <packageSource key="others"><package pattern="*" /></packageSource>
  </packageSourceMapping>
</configuration>
XML

dotnet new console --output app --no-restore --no-update-check > /dev/null
for package in CpEngine CpEngine.Models CpEngine.Formats CpEngine.Testing CpEngine.Cluster; do
    dotnet add app package "$package" --version "$version" --no-restore > /dev/null
done
cp "$root/.ci/checks/packages/Program.cs" app/Program.cs
dotnet run --project app -- "$root/examples/bottleneck.csv" | tee app.txt
grep -q '^All packages work\.$' app.txt || fail "the app did not finish"

dotnet tool install CpEngine.Cli --version "$version" --tool-path tools --configfile nuget.config
printf '2 2\n0 3 1 2\n1 4 0 1\n' | tools/cpengine solve - --model jobshop --output plan.html | tee tool.txt
grep -q '^makespan 6' tool.txt || fail "the installed tool gave the wrong answer"
test -s plan.html || fail "the installed tool drew no chart"
