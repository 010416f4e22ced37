"""A clone is built and packed, and then deleted; each way of installing must work without it."""
import os
import re
import shutil
import subprocess
import tempfile
import unittest
from pathlib import Path

from support import ROOT, ProgramTest, column


def call(*command, **options):
    result = subprocess.run([str(word) for word in command], capture_output=True, text=True,
                            check=False, **options)
    assert result.returncode == 0, result.stdout + result.stderr


@unittest.skipUnless((ROOT / ".git").exists() and shutil.which("dpkg-deb"),
                     "needs a git checkout, and dpkg")
class Installed(ProgramTest):
    @classmethod
    def setUpClass(cls):
        folder = tempfile.TemporaryDirectory(prefix="momkit-package-")
        cls.addClassCleanup(folder.cleanup)
        top = Path(folder.name)
        source = top / "source"
        call("git", "clone", "--quiet", ROOT.as_uri(), source)
        call("cmake", "-S", source, "-B", source / "build", "-DCMAKE_BUILD_TYPE=None",
             "-DCMAKE_C_FLAGS=-O1")
        call("cmake", "--build", source / "build", "--parallel", os.cpu_count())
        call("cmake", "--install", source / "build", "--prefix", top / "installed")
        call("cpack", "-B", top / "packages", cwd=source / "build")
        shutil.rmtree(source)
        cls.deb = next((top / "packages").glob("momkit_*.deb"))
        call("dpkg-deb", "--extract", cls.deb, top / "deb")
        shutil.unpack_archive(next((top / "packages").glob("*.tar.gz")), top / "tar")
        cls.prefixes = [top / "installed", top / "deb/usr", next((top / "tar").iterdir())]
        cls.prefix = cls.prefixes[1]

    def test_each_installation_solves_from_any_folder(self):
        for prefix in self.prefixes:
            self.call(prefix / "bin/momkit", "run", "-o", self.out,
                      prefix / "share/momkit/examples/tour/1-sphere.yaml")
            self.assertLess(self.record()["mean_error_db"], 0.12)

    def test_the_debian_package_can_be_installed(self):
        self.assertIn("Inst momkit", self.call("apt-get", "--simulate", "--reinstall", "install",
                                               self.deb).stdout)

    def test_the_template_builds_passes_and_beats_rwg(self):
        template, momkit = self.prefix / "share/momkit/template", self.prefix / "bin/momkit"
        self.call("cmake", "-S", template, "-B", "mine", f"-DCMAKE_PREFIX_PATH={self.prefix}")
        self.call("cmake", "--build", "mine")
        found = {"MOMKIT_PLUGIN_PATH": str(self.folder / "mine")}
        self.call(momkit, "plugin-test", "linear-normal", env=found)
        self.call(momkit, "compare", template / "sphere.yaml", "-o", self.out, env=found)
        rwg, linear = column(self.out / "compare.csv", "mean_error_db")
        self.assertLess(linear, rwg / 5)

    def flags(self):
        place = {"PKG_CONFIG_PATH": str(next(self.prefix.rglob("pkgconfig")))}
        return self.call("pkg-config", "--cflags", "--libs", "momkit", env=place).stdout.split()

    def test_each_header_compiles_alone_as_c_and_cpp(self):
        for header in (self.prefix / "include/momkit").iterdir():
            for compiler in (["cc", "-x", "c", "-std=c11"], ["c++", "-x", "c++", "-std=c++11"]):
                self.call(*compiler, "-Wall", "-Wextra", "-Wpedantic", "-Werror", "-fsyntax-only",
                          self.flags()[0], "-", input=f"#include <momkit/{header.name}>\n")

    def test_the_manuals_program_embeds_the_library(self):
        code = re.search(r"```c\n(.*?)```", (ROOT / "docs/embedding.md").read_text(), re.S)[1]
        library = next(self.prefix.rglob("libmomkit.so.1")).parent
        for compiler, name in (("cc", "echo.c"), ("c++", "echo.cpp")):
            self.call(compiler, self.write(name, code), "-o", "echo", *self.flags())
            printed = self.call("./echo", env={"LD_LIBRARY_PATH": str(library)}).stdout
            self.assertAlmostEqual(float(printed.split()[0]), -5.225, delta=0.01)  # the series

    def test_the_man_page_and_the_completion_know_every_command(self):
        momkit = self.prefix / "bin/momkit"
        usage = self.call(momkit, "--help").stdout
        commands = re.findall(r"^  ([a-z-]+) ", usage.split("Options:")[0], re.M)
        manual = (self.prefix / "share/man/man1/momkit.1").read_text().replace("\\-", "-")
        self.assert_has(manual, *commands, *re.findall(r"--[a-z]+", usage))
        script = (f". {self.prefix}/share/bash-completion/completions/momkit; "
                  'COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1)); _momkit; echo "${COMPREPLY[@]}"')
        for words, wanted in [([""], commands), (["describe", "hier"], ["hierarchical"]),
                              (["run", "--re"], ["--resume"])]:
            found = self.call("bash", "-c", script, "-", momkit, *words).stdout.split()
            self.assertEqual(found, wanted)
