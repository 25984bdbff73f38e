"""Tables and plots of an archive of certificates, for `csf report`."""
