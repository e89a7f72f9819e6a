import ProjectDialog from '../../components/project-dialog';

<template><ProjectDialog @project={{@model.project}} /></template>
