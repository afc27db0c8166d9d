<?xml version="1.0" encoding="UTF-8"?>
<!-- This jar has no beans. Without this file, WildFly starts no CDI for an EAR whose only bean is the annotated class. -->
<beans xmlns="https://jakarta.ee/xml/ns/jakartaee" version="4.0" bean-discovery-mode="annotated"/>
