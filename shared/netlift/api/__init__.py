"""The functions behind `import netlift`: plain sequences in, checked here, and results out."""
