package peers

import (
	_ "embed"
	"errors"
	"fmt"
	"os"
	"os/exec"
	"path/filepath"

	"github.com/elq/elq/internal/standin"
)

// Python is Debian's, since another on PATH would not see python3-biopython.
const Python = "/usr/bin/python3"

var (
	//go:embed nquire
	nquireWrapper []byte
	//go:embed confined.py
	confinedModule []byte
)

// Confine returns the whole environment for a process that is to reach only the
// server, and writes what that takes into home, an empty folder. The key may be
// empty. A Python program must take Entrez from the module "confined".
func Confine(home string, server *standin.Server, key string) ([]string, error) {
	err := errors.Join(
		os.WriteFile(filepath.Join(home, "nquire"), nquireWrapper, 0o700),
		os.WriteFile(filepath.Join(home, "confined.py"), confinedModule, 0o600))
	if err != nil {
		return nil, err
	}
	// Nothing is inherited but PATH: no proxy, and no real API key.
	env := []string{
		"PATH=" + home + string(os.PathListSeparator) + os.Getenv("PATH"),
		"HOME=" + home,
		"STANDIN_URL=" + server.URL,
		"EMAIL=standin@example.invalid", // or EDirect asks DNS, to build one
		"PYTHONPATH=" + home,
		"PYTHONDONTWRITEBYTECODE=1",
	}
	if nquire, err := exec.LookPath("nquire"); err == nil { // only EDirect needs it
		env = append(env, "REAL_NQUIRE="+nquire)
	}
	if key != "" {
		env = append(env, "NCBI_API_KEY="+key)
	}
	return env, nil
}

// FindEDirect returns an error if EDirect is not installed.
func FindEDirect() error {
	if _, err := exec.LookPath("nquire"); err != nil {
		return fmt.Errorf("EDirect is missing (Debian: ncbi-entrez-direct): %w", err)
	}
	return nil
}

// FindBiopython returns an error if [Python] cannot import Biopython.
func FindBiopython() error {
	if err := exec.Command(Python, "-I", "-c", "import Bio.Entrez").Run(); err != nil {
		return fmt.Errorf("%s cannot import Biopython (Debian: python3-biopython): %w", Python, err)
	}
	return nil
}
